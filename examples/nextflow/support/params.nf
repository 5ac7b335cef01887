// Checks on a pipeline's parameters, made before any task starts.

def flagOf(name) {
    return '--' + name.replaceAll(/([A-Z])/, '-$1').toLowerCase()
}

/** `parameters` has each one's [default, meaning], by its name in camel case. A required one has the default 'required'. */
def helpOn(purpose, parameters) {
    def lines = parameters.collect { name, entry ->
        def remark = entry[0] == 'required' ? ' (required)' : entry[0] in [null, false] ? '' : " (default: ${entry[0]})"
        "  ${flagOf(name).padRight(22)}${entry[1]}${remark}"
    }
    return "${purpose}\n\n${lines.join('\n')}\n\nMore: sitepipe help workflows"
}

/**
 * The parameters over their defaults, by names in camel case. Only some releases turn --input-path into inputPath
 * themselves, and all take any parameter, so that a misspelt one would be ignored in silence.
 */
def settingsOf(given, parameters) {
    def required = parameters.keySet().findAll { name -> parameters[name][0] == 'required' }
    def defaults = parameters.collectEntries { name, entry -> [name, entry[0]] }
    def names = parameters.keySet().collectEntries { name -> [flagOf(name), name] }
    def chosen = given.keySet().collectEntries { key ->
        [names[flagOf(key)] ?: error("${flagOf(key)} is not a parameter; choose from ${names.keySet().join(', ')}"), given[key]]
    }
    def absent = required.findAll { name -> chosen[name] == null }
    if (absent) {
        error("give ${absent.collect { name -> flagOf(name) }.join(', ')}; see --help")
    }
    return defaults + chosen
}

def wholeNumber(given, name, least) {
    def text = given[name].toString()
    if (!text.isLong() || text.toLong() < least) {
        error("${flagOf(name)} takes a whole number of ${least} or more, not ${text}")
    }
    return text.toLong()
}

/** Newer releases leave `false` on the command line as text. */
def isSet(value) {
    return value.toString() == 'true'
}

def listOf(value) {
    return value instanceof List ? value : value.toString().tokenize(',').collect { item -> item.trim() }
}

/** An empty list is how a process is told that a file is absent. */
def optionalFile(path) {
    return path ? file(path, checkIfExists: true) : []
}

def fraction(given, name) {
    def text = given[name].toString()
    if (!text.isBigDecimal() || text.toBigDecimal() < 0 || text.toBigDecimal() > 1) {
        error("${flagOf(name)} takes a number from 0 to 1, not ${text}")
    }
    return text
}
