/* MPI, which only the program links. Its errors end every rank, as is its default. */
#include "cli.h"

#include <limits.h>
#include <stdlib.h>

static long launchers_number(const char *name) {
    const char *text = getenv(name);
    return text != NULL ? strtol(text, NULL, 10) : -1;
}

/* The least number of ranks that a launcher has started; 0 without the sign of one. */
static long launched_ranks(void) {
    static const struct {
        const char *rank, *size;
    } signs[] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                 {"PMI_RANK", "PMI_SIZE"}, /* MPICH, Intel MPI, and Slurm with PMI-2 */
                 {"MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"},
                 {"PMIX_RANK", "PMIX_SIZE"}};
    long ranks = 0;
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        const long size = launchers_number(signs[i].size);
        const long rank = launchers_number(signs[i].rank);
        ranks = size > ranks ? size : ranks;
        ranks = rank >= ranks && rank < INT_MAX ? rank + 1 : ranks;
    }
    /* On its own this is no sign: an interactive shell has it too. */
    const long tasks = launchers_number("SLURM_STEP_NUM_TASKS");
    return ranks > 0 && tasks > ranks ? tasks : ranks;
}

#ifdef PLP_MPI

#include <mpi.h>

static plp_peers peers;

static void end_all_ranks(const char *reason) {
    fprintf(stderr, "pulseloop: %s\n", reason);
    MPI_Abort(MPI_COMM_WORLD, CLI_FAILURE);
}

static int counted(size_t size) {
    if (size > INT_MAX) {
        end_all_ranks("a block of rows is too long to send");
    }
    return (int)size;
}

static void send_to(void *context, int rank, const void *bytes, size_t size) {
    (void)context;
    MPI_Send(bytes, counted(size), MPI_BYTE, rank, 0, MPI_COMM_WORLD);
}

static void receive_from(void *context, int rank, void *bytes, size_t size) {
    (void)context;
    MPI_Recv(bytes, counted(size), MPI_BYTE, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static int waiting(void *context) {
    (void)context;
    int found = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &found, &status);
    return found ? status.MPI_SOURCE : -1;
}

/* Starting MPI takes far longer than a small sweep, so it waits for the sign of a launcher. */
void cli_ranks_start(void) {
    if (launched_ranks() == 0) {
        return;
    }
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    if (provided < MPI_THREAD_SERIALIZED) {
        end_all_ranks("this MPI library does not support threads");
    }
    peers = (plp_peers){.send = send_to, .receive = receive_from, .waiting = waiting};
    MPI_Comm_rank(MPI_COMM_WORLD, &peers.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &peers.count);
}

const plp_peers *cli_peers(void) { return peers.count > 1 ? &peers : NULL; }

void cli_ranks_end(int status) {
    if (peers.count > 1 && status == CLI_FAILURE) {
        MPI_Abort(MPI_COMM_WORLD, status);
    }
    if (peers.count > 0) {
        MPI_Finalize();
    }
}

#else

void cli_ranks_start(void) {}

const plp_peers *cli_peers(void) { return NULL; }

void cli_ranks_end(int status) { (void)status; }

#endif

/* Also where the launcher is that of another MPI library, so that each rank starts alone. */
bool cli_ranks_are_strangers(void) { return cli_peers() == NULL && launched_ranks() > 1; }

bool cli_is_first_rank(void) { return cli_peers() == NULL || cli_peers()->rank == 0; }
