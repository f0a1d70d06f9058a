#compdef pulseloop
# Zsh completion for pulseloop. It asks the program for its commands, flags, keys and outputs.

local program=${~words[1]} topic
local -a items suffix

case $words[CURRENT-1] in
--set | --vary | --over | --tolerance) topic=keys suffix=(-S '=') ;;
--fit) topic=keys ;;
--minimize | --maximize | --columns | --require) topic=outputs ;;
fluids) topic=fluids ;;
esac

if ((CURRENT == 2)); then
    items=(${(f)"$($program --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]\+\) \+/\1:/p')"})
    _describe command items
elif [[ $PREFIX == -* ]]; then
    items=(${(f)"$($program $words[2] --help 2>/dev/null |
        sed -n 's/^  \(--[a-z-]\+\).*  \(.*\)/\1:\2/p')"})
    _describe flag items
elif [[ -n $topic ]]; then
    compadd $suffix -- ${(f)"$($program help $topic --format csv | sed '1d; s/,.*//')"}
elif [[ $words[CURRENT-1] == --format ]]; then
    compadd table csv json
elif [[ $words[CURRENT-1] == --unit ]]; then
    compadd -S '=' length temperature angle power pressure resistance mass_flow mass volume
elif [[ $words[CURRENT-1] == --date-order ]]; then
    compadd dmy mdy ymd
elif [[ $words[CURRENT-1] == --column ]]; then
    compadd -S '=' -- time ${(f)"$($program help keys --format csv | sed '1d; s/,.*//')"} \
        ${(f)"$($program help outputs --format csv | sed '1d; s/,.*//; s/^/measured_/')"}
else
    _files
fi
