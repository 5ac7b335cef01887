// Checks on a pipeline's parameters, made before any task starts.

def flagOf(name) {
    return '--' + name.replaceAll(/([A-Z])/, '-$1').toLowerCase()
}

/**
 * The parameters over their defaults, by names in camel case. Only some releases turn --input-path into inputPath
 * themselves, and all take any parameter, so that a misspelt one would be ignored in silence.
 */
def settingsOf(given, required, defaults) {
    def names = (required + defaults.keySet()).collectEntries { name -> [flagOf(name), name] }
    def chosen = given.keySet().collectEntries { key ->
        [names[flagOf(key)] ?: error("${flagOf(key)} is not a parameter; choose from ${names.keySet().join(', ')}"), given[key]]
    }
    def absent = required.findAll { name -> chosen[name] == null }
    if (absent) {
        error("give ${absent.collect { name -> flagOf(name) }.join(', ')}; see man sitepipe-workflows")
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
