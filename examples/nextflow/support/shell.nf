// Text for the scripts of processes.

/** One shell word, or a word for each item of a list. Names from a sample sheet or a genome stay text. */
def quoted(words) {
    def items = words instanceof List ? words : [words]
    return items.collect { word -> "'" + word.toString().replace("'", "'\\''") + "'" }.join(' ')
}

/** Flags from a map. `true` is a flag alone; `false`, null and an absent file (`[]`) are none. */
def flags(values) {
    return values
        .findAll { _name, value -> !(value == null || value == [] || (value instanceof Boolean && !value)) }
        .collect { name, value -> value instanceof Boolean ? "--${name}" : "--${name} ${quoted(value)}" }
        .join(' ')
}

def recordVersion(processName) {
    return "printf '\"%s\":\\n    sitepipe: %s\\n' '${processName}' \"\$(sitepipe --version | cut -d ' ' -f 2)\" > versions.yml"
}
