# shellcheck shell=bash
# Bash completion for pulseloop. It asks the program for its commands, flags, keys and outputs.

_pulseloop_names() {
    "$1" help "$2" --format csv | sed '1d; s/,.*//'
}

_pulseloop_commands() {
    "$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]\+\) .*/\1/p'
}

# _pulseloop_values PROGRAM KEY
_pulseloop_values() {
    case $2 in
    fluid | wall) _pulseloop_names "$1" "$2s" ;;
    *) "$1" help keys --format csv | sed -n "s/^$2,[^\"]*,,,\"\([^\"]*\)\",.*/\1/p" | tr -d , ;;
    esac
}

# Prints the words that may come next: _pulseloop_words PROGRAM COMMAND PREVIOUS CURRENT
_pulseloop_words() {
    case $2:$3:$4 in
    :*) _pulseloop_commands "$1" && echo --help --version ;;
    *:--set:*=* | *:--vary:*=* | *:--over:*=*) _pulseloop_values "$1" "${4%%=*}" ;;
    *:--set:* | *:--vary:* | *:--over:* | *:--tolerance:*)
        _pulseloop_names "$1" keys | sed 's/$/=/'
        ;;
    *:--fit:*) _pulseloop_names "$1" keys ;;
    *:--minimize:* | *:--maximize:* | *:--columns:* | *:--require:*)
        _pulseloop_names "$1" outputs
        ;;
    *:--unit:*=* | *:--column:*=*) ;;
    *:--unit:*) echo {length,temperature,angle,power,pressure,resistance,mass_flow,mass,volume}= ;;
    *:--column:*)
        { echo time && _pulseloop_names "$1" keys; } | sed 's/$/=/'
        _pulseloop_names "$1" outputs | sed 's/.*/measured_&=/'
        ;;
    *:--date-order:*) echo dmy mdy ymd ;;
    *:--format:*) echo table csv json ;;
    *:--example:*) "$1" init --list | grep '^[^ ]' ;;
    *:*:-*) "$1" "$2" --help | sed -n 's/^  \(--[a-z-]\+\).*/\1/p' ;;
    fluids:fluids:*) _pulseloop_names "$1" fluids ;;
    help:help:*)
        _pulseloop_commands "$1" && echo keys outputs options statuses warnings closures fluids walls
        ;;
    esac
}

_pulseloop() {
    local program=${COMP_WORDS[0]/#\~/$HOME} command="" word
    local previous=${COMP_WORDS[COMP_CWORD - 1]} current=${COMP_WORDS[COMP_CWORD]}
    ((COMP_CWORD == 1)) || command=${COMP_WORDS[1]}
    # Bash makes three words of KEY=VALUE.
    if [[ $current == = ]]; then
        current="$previous=" previous=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $previous == = ]]; then
        current=${COMP_WORDS[COMP_CWORD - 2]}=$current previous=${COMP_WORDS[COMP_CWORD - 3]}
    fi
    current=${current#[\'\"]}
    COMPREPLY=()
    for word in $(_pulseloop_words "$program" "$command" "$previous" "$current" 2>/dev/null); do
        [[ $word != "${current#*=}"* ]] || COMPREPLY+=("$(printf %q "$word")")
    done
    [[ ${COMPREPLY[0]} != *= ]] || compopt -o nospace 2>/dev/null
}

complete -o default -F _pulseloop pulseloop
