#include "io/case/options.h"

#include "base/error.h"
#include "base/names.h"

static const plp_option options[] = {
    {"vary", "sweep optimize correlate", "KEY=RANGE", true,
     "Values of a key, such as 'deviation=0..0.6 n=61' or fluid=ethanol,water"},
    {"points", "sweep correlate validate calibrate reduce", "FILE", false,
     "A CSV file: one design a row, or a log for reduce"},
    {"column", "solve sweep correlate validate calibrate reduce", "NAME=HEADING,...", true,
     "Read the file's own heading as NAME, such as 'power [W]=CH4' or 'power=column 3'; several "
     "are averaged"},
    {"sample", "sweep", "N", false, "N Sobol points over the ranges and tolerances"},
    {"tolerance", "sweep", "KEY=AMOUNT", true,
     "Scatter of a key, such as 'diameter_1=0.05 mm' or 'boiling_factor=30 %'"},
    {"seed", "solve sweep optimize validate calibrate", "N", false,
     "Seed of the sampling and of the transient model's runs (default 1)"},
    {"budget", "solve sweep optimize calibrate", "N", false,
     "The most solves of an optimization or a fit, steps of a transient limit search, or draws of "
     "--range"},
    {"columns", "sweep", "OUTPUT,...", false,
     "The outputs (or keys) to write; a plot shows the first output"},
    {"shard", "sweep", "I/N", false, "Only part I of N, counted from 1, for job arrays"},
    {"resume", "sweep", NULL, false, "Finish the interrupted sweep in the output file"},
    {"max_power", "solve sweep optimize", NULL, false,
     "Also find the largest power that the pipe carries"},
    {"onset", "solve sweep", NULL, false,
     "Also find the least powers that start the pipe and make it circulate (transient model)"},
    {"range", "solve", NULL, false,
     "Also give the 10 and 90 % points over what is not known of a real pipe (transient model)"},
    {"profile", "solve", NULL, false, "Also give the state along the loop"},
    {"history", "solve", NULL, false,
     "Also give temperatures, pressure and flow against time (transient model)"},
    {"frames", "solve", NULL, false,
     "Also give slugs, film and wall over the last two seconds, as JSON parts (transient model)"},
    {"schedule", "solve", "FILE", false,
     "Power, sink_temperature, inclination and gravity against time, with any measured_ "
     "temperatures to set beside the history (transient model)"},
    {"minimize", "optimize", "OUTPUT", true, "An objective; two give the Pareto front"},
    {"maximize", "optimize", "OUTPUT", true, "An objective; two give the Pareto front"},
    {"require", "optimize", "CONDITION", true, "A constraint, such as 'quality_out<=0.3'"},
    {"over", "optimize", "KEY=RANGE", true,
     "The worst case over these values, such as 'inclination=30..90 deg n=4'"},
    {"group", "validate calibrate", "COLUMN", true,
     "Group the errors by a column; calibrate leaves out one group at a time"},
    {"compare", "validate", NULL, false, "Rank the models, closures and correlations"},
    {"compare_costly", "validate", NULL, false,
     "As --compare, and also rank the models that take seconds a row"},
    {"where", "validate calibrate", "CONDITION", true,
     "Use only the rows that meet this, such as 'inclination>0 deg'"},
    {"fit", "calibrate", "KEY,...", true,
     "The keys to fit; bounds may follow a key, as in boiling_factor=0.2..5"},
    {"join", "reduce", "FILE", true,
     "A further log of the same run, such as a power meter's; its columns are joined by time"},
    {"steps", "reduce", "TIME=POWER,...", true,
     "When each step starts, such as '0=20 W, 30 min=40 W' (default: found from the power)"},
    {"drift", "reduce", "SHARE", false,
     "How far a settled step may still have to go, as a share of its rise (default 2 %)"},
    {"accuracy", "reduce", "NAME=AMOUNT", true,
     "A sensor's own error, such as 'temperature=0.2 K' or 'power=1 %'"},
    {"heat_loss", "reduce", "CONDUCTANCE", false,
     "From the evaporator to the room, such as '0.05 W/K'; is taken off the power"},
    {"ambient_temperature", "reduce", "TEMPERATURE", false,
     "Of the room, for --heat-loss, unless the log has such a column"},
    {"date_order", "solve reduce", "ORDER", false,
     "dmy, mdy or ymd: how a log's dates are written"},
    {"temperature", "fluids", "VALUES", true,
     "A temperature, a list or a range, such as '20..80 degC step=5'"},
    {"unit", "solve sweep optimize validate calibrate correlate fluids reduce", "DIMENSION=UNIT",
     true, "A unit for the results, such as temperature=K or length=in"},
    {"threads", "solve sweep optimize validate calibrate correlate fluids", "N", false,
     "Threads to use (default: all cores)"},
};

const plp_option *plp_option_at(size_t index) {
    return index < PLP_COUNT(options) ? &options[index] : NULL;
}

const plp_option *plp_option_find(const char *name) {
    for (size_t i = 0; i < PLP_COUNT(options); i++) {
        if (plp_name_equal(name, options[i].name)) {
            return &options[i];
        }
    }
    return NULL;
}
