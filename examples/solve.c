/* Two people pass each other. The steps alone would swap them; the lifted edges know better. */
#include <aplift.h>
#include <stdio.h>

static int32_t show(const aplift_iteration *row, void *log)
{
    fprintf(log, "iteration %d: bound %g\n", row->iteration, row->lower_bound);
    return 0; /* Nonzero cancels. */
}

int main(void)
{
    const aplift_nodes nodes = {.count = 6, .frames = (int32_t[]){1, 1, 2, 2, 3, 3}};
    const aplift_edges base = {6, (int32_t[]){0, 2, 1, 3, 2, 4, 2, 5, 3, 4, 3, 5}, (double[]){-2, -2, -1, -1.25, -1.25, -1}};
    const aplift_edges lifted = {4, (int32_t[]){0, 4, 0, 5, 1, 4, 1, 5}, (double[]){-1, 2, 2, -1}};
    aplift_job *job = NULL;
    aplift_problem *problem = NULL;
    aplift_result *result = NULL;

    int failed = aplift_job_create(&job)
        || aplift_job_set(job, "time-limit", "10")
        || aplift_job_on_progress(job, show, stderr)
        || aplift_problem_create(&nodes, &base, &lifted, &problem)
        || aplift_solve(job, problem, &result);
    if (failed) {
        fprintf(stderr, "%s\n", aplift_last_error());
    } else {
        const aplift_paths paths = result->paths;
        for (int64_t path = 0; path < paths.count; path++) {
            for (int32_t i = paths.starts[path]; i < paths.starts[path + 1]; i++) printf("%d ", paths.nodes[i]);
            printf("\n");
        }
        printf("objective %.2f, bound %.2f\n", result->objective, result->lower_bound);
    }
    aplift_result_free(result);
    aplift_problem_free(problem);
    aplift_job_free(job);
    return failed;
}
