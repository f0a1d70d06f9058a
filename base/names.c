#include "base/names.h"

#include <stddef.h>

enum { LONGEST_NAME = 48 };

static const char *skip_separators(const char *name) {
    while (*name == ' ' || *name == '\t' || *name == '-' || *name == '_') {
        name++;
    }
    return name;
}

static int fold_case(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool plp_name_equal(const char *a, const char *b) {
    for (;; a++, b++) {
        a = skip_separators(a);
        b = skip_separators(b);
        if (fold_case(*a) != fold_case(*b)) {
            return false;
        }
        if (*a == '\0') {
            return true;
        }
    }
}

static int fold_name(const char *name, int folded[LONGEST_NAME]) {
    int length = 0;
    for (name = skip_separators(name); *name != '\0' && length < LONGEST_NAME;
         name = skip_separators(name + 1)) {
        folded[length++] = fold_case(*name);
    }
    return length;
}

static int smaller(int a, int b) { return a < b ? a : b; }

/* Insertions, deletions, substitutions and swaps of neighbours each count one. */
static int edit_distance(const int *a, int a_length, const int *b, int b_length) {
    int cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void plp_suggestion_offer(plp_suggestion *suggestion, const char *candidate) {
    int typed[LONGEST_NAME] = {0};
    int known[LONGEST_NAME] = {0};
    const int typed_length = fold_name(suggestion->typed, typed);
    const int known_length = fold_name(candidate, known);
    const int distance = edit_distance(typed, typed_length, known, known_length);
    const bool close = distance <= 1 + known_length / 6 && distance < typed_length;
    if (close && (suggestion->best == NULL || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
