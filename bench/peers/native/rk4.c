// Classical RK4. Built plainly, it solves one trajectory at a time. Built with -DVECTORISED, it puts a
// trajectory in each lane of the machine's widest vectors, and keeps several vectors in flight. -DNARROW
// holds it to the vectors that WebAssembly has.
#ifdef VECTORISED
#if defined(NARROW)
#define VECTOR_BYTES 16
#elif defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX__)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif
// A large model has enough independent work within one vector of trajectories.
#define IN_FLIGHT (STATES > 16 ? 1 : 4)
#else
#define IN_FLIGHT 1
#endif

#include "job.h"
#include "models.h"
#include <string.h>

enum { LANES = sizeof(real) / sizeof(double) };

#define EACH_VECTOR _Pragma("GCC unroll 4") for (int v = 0; v < IN_FLIGHT; v++)
#define EACH_STATE for (int i = 0; i < STATES; i++)

static List values, answers;
static int steps;
static double step, *seasons;

static void solve(const double *parameters, double *observed) {
  const double h = step;
  real swept[IN_FLIGHT], y[IN_FLIGHT][STATES], stage[IN_FLIGHT][STATES], sum[IN_FLIGHT][STATES], k[STATES];
  memcpy(swept, parameters, sizeof swept);
  EACH_VECTOR EACH_STATE y[v][i] = (real){0} + initial(i);
  for (const double *season = seasons; season < seasons + 2 * steps; season += 2) {
    EACH_VECTOR {
      rates(y[v], k, swept[v], season[0]);
      EACH_STATE sum[v][i] = y[v][i] + h / 6 * k[i], stage[v][i] = y[v][i] + h / 2 * k[i];
    }
    EACH_VECTOR {
      rates(stage[v], k, swept[v], season[1]);
      EACH_STATE sum[v][i] += h / 3 * k[i], stage[v][i] = y[v][i] + h / 2 * k[i];
    }
    EACH_VECTOR {
      rates(stage[v], k, swept[v], season[1]);
      EACH_STATE sum[v][i] += h / 3 * k[i], stage[v][i] = y[v][i] + h * k[i];
    }
    EACH_VECTOR {
      rates(stage[v], k, swept[v], season[2]);
      EACH_STATE y[v][i] = sum[v][i] + h / 6 * k[i];
    }
  }
  EACH_VECTOR memcpy(observed + v * LANES, &y[v][OBSERVED], sizeof(real));
}

static void pass(void) {
  for (int row = 0; row < values.count; row += IN_FLIGHT * LANES) solve(values.at + row, answers.at + row);
}

// Arguments: SECONDS VALUES STEP STEPS
int main(int argc, char **argv) {
  values = read_list(argv[2]);
  step = atof(argv[3]);
  steps = atoi(argv[4]);
  seasons = malloc((2 * steps + 1) * sizeof *seasons);
  for (int half = 0; half <= 2 * steps; half++) seasons[half] = forcing(half * step / 2);
  answers.count = values.count;
  measure(pass, values.count, atof(argv[1]), &answers);
}
