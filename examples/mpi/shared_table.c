/* Every rank opens the same table, and the ranks of a node share one copy of it in memory. Each
 * looks up its part of a grid, and reports what Linux says that the table costs it.
 * Usage: mpirun -n 4 shared_table co2.ftab */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fluidtab/fluidtab.h"

enum { grid = 500 };

/* Sums a field of /proc/self/smaps, in kB, over the mappings whose line holds `name`. */
static long memory(const char* name, const char* field) {
    FILE* maps = fopen("/proc/self/smaps", "r");
    char line[4200];
    long total = 0;
    int selected = 0;
    while (maps != NULL && fgets(line, sizeof line, maps) != NULL) {
        if (line[strcspn(line, "-:")] == '-') { /* an address range starts each mapping */
            selected = strstr(line, name) != NULL;
        } else if (selected && strncmp(line, field, strlen(field)) == 0) {
            total += strtol(line + strlen(field), NULL, 10);
        }
    }
    if (maps != NULL) {
        fclose(maps);
    }
    return total;
}

/* The sum of the density over every `step`th isobar of the grid. */
static double sum_density(const fluidtab_table* table, int first, int step) {
    const fluidtab_info info = fluidtab_describe(table);
    double p[grid];
    double T[grid];
    double rho[grid];
    const int output = FLUIDTAB_RHO;
    double* const column = rho;
    double sum = 0;
    for (int i = first; i < grid; i += step) {
        for (int j = 0; j < grid; ++j) {
            p[j] = info.p_min + (info.p_max - info.p_min) * (i + 0.5) / grid;
            T[j] = info.T_min + (info.T_max - info.T_min) * (j + 0.5) / grid;
        }
        const int status =
            fluidtab_eval(table, grid, FLUIDTAB_P, p, FLUIDTAB_T, T, 1, &output, &column, 0, NULL);
        if (status != FLUIDTAB_OK) {
            fprintf(stderr, "%s\n", fluidtab_status_text(status));
            MPI_Abort(MPI_COMM_WORLD, 1);
        }
        for (int j = 0; j < grid; ++j) {
            sum += rho[j];
        }
    }
    return sum;
}

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    const long private_before = memory("", "Anonymous:");
    const char* path = argc > 1 ? argv[1] : "co2.ftab";
    fluidtab_table* table = fluidtab_open(path);
    if (table == NULL) {
        fprintf(stderr, "%s\n", fluidtab_last_error());
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    const double part = sum_density(table, rank, ranks);
    const long private_memory = memory("", "Anonymous:") - private_before;

    double sum = 0;
    MPI_Allreduce(&part, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    const char* slash = strrchr(path, '/');
    const char* file = slash != NULL ? slash : path;
    /* Pss divides each page among the processes that map it. */
    printf("rank %d: private %ld kB, mapped %ld kB, share of the mapping %ld kB\n", rank,
           private_memory, memory(file, "Rss:"), memory(file, "Pss:"));
    if (rank == 0) {
        printf("mean density: %.4f kg/m3\n", sum / grid / grid);
    }

    MPI_Barrier(MPI_COMM_WORLD);
    fluidtab_close(table);
    MPI_Finalize();
    return 0;
}
