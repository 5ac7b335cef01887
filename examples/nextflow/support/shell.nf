// Text for the scripts of processes.

/** One shell word, or a word for each item of a list. Names from a sample sheet or a genome stay text. */
def quoted(words) {
    def items = words instanceof List ? words : [words]
    return items.collect { word -> "'" + word.toString().replace("'", "'\\''") + "'" }.join(' ')
}

/** Flags from a map. `true` is a flag alone, and a list has commas. `false`, null and an absent file (`[]`) are no flag. */
def flags(values) {
    return values
        .findAll { _name, value -> !(value == null || value == [] || (value instanceof Boolean && !value)) }
        .collect { name, value -> value instanceof Boolean ? "--${name}" : "--${name} ${quoted(value instanceof List ? value.join(',') : value)}" }
        .join(' ')
}

/** A stub gives its own `version`, so that it runs where the tools are not installed. */
def recordVersion(processName, version = null) {
    def word = version ?: "\$(sitepipe --version | cut -d ' ' -f 2)"
    return "printf '\"%s\":\\n    sitepipe: %s\\n' '${processName}' \"${word}\" > versions.yml"
}
