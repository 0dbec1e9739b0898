# Completion for offpeak. Commands and options come from its --help, so they never fall behind.

_offpeak_commands() {
    "$1" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p'
}

_offpeak() {
    local word=${COMP_WORDS[COMP_CWORD]} command=()
    COMPREPLY=()
    if ((COMP_CWORD > 1)) && _offpeak_commands "$1" | grep -qxF -- "${COMP_WORDS[1]}"; then
        command=("${COMP_WORDS[1]}")
    fi
    if [[ $word == -* ]]; then
        mapfile -t COMPREPLY < <(compgen -W "$("$1" "${command[@]}" --help 2>/dev/null |
            sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p')" -- "$word")
    elif ((COMP_CWORD == 1)); then
        mapfile -t COMPREPLY < <(
            compgen -W "$(_offpeak_commands "$1")" -- "$word"
            compgen -f -- "$word"
        )
    fi
}

complete -o default -o filenames -F _offpeak offpeak
