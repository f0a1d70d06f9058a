#define CONSTANT(conductivity) 1, (const double[][2]){{300, conductivity}}
static const plp_wall walls[] = {
    {"copper", "Cu", "Ho (1972), at 300 K", CONSTANT(401)},
    {"aluminium", "aluminum,Al", "Ho (1972), at 300 K", CONSTANT(237)},
    {"stainless-steel", "stainless,SS,SS304,SS316", "ht", CONSTANT(17)},
    {"pyrex", "glass,borosilicate", "Kwon and Kim's rig", CONSTANT(1.1)},
    {"silicon", "Si", "Ho (1972), at 300 K", CONSTANT(148)},
    {"titanium", "Ti", "nominal value at 300 K", CONSTANT(21.9)},
    {"polyamide", "nylon,PA", "ht", CONSTANT(0.25)},
};
