import { singleQuoted, spellingsOf } from './arguments.js';
import { allOptions, type Command } from './command.js';
import type { Tools } from './tools.js';

function bashCase(name: string, command: Command): string {
  const options = Object.entries(allOptions(command));
  const choices = options.flatMap(([key, option]) =>
    option.choices ? [`${spellingsOf(key, option).join('|')}) words=${singleQuoted(option.choices.join(' '))} ;;`] : [],
  );
  const flags = options.flatMap(([key, option]) => spellingsOf(key, option)).join(' ');
  return `    ${name}) case $previous in ${choices.join(' ')} *) [[ $word == -* ]] && words='${flags}' ;; esac ;;`;
}

export function bashCompletions(tools: Tools): string {
  const names = [...tools.keys()].join(' ');
  return `_sitepipe() {
  local tool=\${COMP_WORDS[0]##*/} word=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} words=
  [[ $tool == sitepipe && $COMP_CWORD -gt 1 ]] && tool=\${COMP_WORDS[1]}
  case $tool in
    sitepipe) words='help demo examples completions ${names}' ;;
    completions) words='bash zsh' ;;
${[...tools].map(([name, command]) => bashCase(name, command)).join('\n')}
  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _sitepipe sitepipe ${names}
`;
}

function zshCase(name: string, command: Command): string {
  const specs = Object.entries(allOptions(command)).flatMap(([key, option]) => {
    const help = option.help.replace(/[[\]\\:]/g, '\\$&');
    const action = option.choices ? `(${option.choices.join(' ')})` : option.file ? '_files' : ' ';
    const values = `:value:${action}`.repeat(option.arity);
    return spellingsOf(key, option).map((flag) =>
      singleQuoted(`${option.repeatable ? '*' : ''}${flag}[${help}]${values}`),
    );
  });
  return `    ${name}) _arguments ${specs.join(' ')} '*:file:_files' ;;`;
}

export function zshCompletions(tools: Tools): string {
  const names = [...tools.keys()].join(' ');
  const described = [...tools].map(([name, { summary }]) => singleQuoted(`${name}:${summary}`)).join(' ');
  return `#compdef sitepipe ${names}
_sitepipe() {
  if [[ \${words[1]:t} == sitepipe ]] && (( CURRENT > 2 )); then
    shift words
    (( CURRENT-- ))
  fi
  local -a tools=('completions:print shell completions' ${described})
  case \${words[1]:t} in
    sitepipe) _describe tool tools ;;
    completions) _values shell bash zsh ;;
${[...tools].map(([name, command]) => zshCase(name, command)).join('\n')}
  esac
}
if [[ $funcstack[1] == _sitepipe ]]; then _sitepipe "$@"; else compdef _sitepipe sitepipe ${names}; fi
`;
}
