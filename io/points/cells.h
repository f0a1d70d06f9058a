/* Reading the cells of one field of a design list or a measurement file. */
#ifndef PLP_IO_POINTS_CELLS_H
#define PLP_IO_POINTS_CELLS_H

#include "io/points/columns.h"
#include "io/points/points.h"

/* Looking up a fluid, a wall or a choice is slow beside reading a number, and names repeat. */
enum { PLP_REMEMBERED_NAMES = 64, PLP_LONGEST_REMEMBERED = 256 };

typedef struct plp_remembered_name {
    const plp_key *key;
    char text[PLP_LONGEST_REMEMBERED];
    plp_value value;
    plp_code code; /* a refusal is remembered too: it may have taken reading a file */
    plp_error error;
} plp_remembered_name;

typedef struct plp_cell_reader {
    plp_case *study;
    plp_text folder; /* of the file */
    bool measuring;  /* loggers' marks are refused */
    plp_row_reader rows;
    bool aligned; /* with the header; if not, cells are only kept as text */
    plp_remembered_name names[PLP_REMEMBERED_NAMES];
    size_t names_seen;
} plp_cell_reader;

typedef struct plp_field_value {
    bool given; /* whether the row sets the field's key, to `value` */
    plp_value value;
    const char *absent; /* the heading of an empty cell that a mean had to do without, or NULL */
} plp_field_value;

plp_code plp_read_field(plp_cell_reader *reader, const plp_point_field *field, plp_point_cell *cell,
                        plp_field_value *reading, plp_error *error);

#endif
