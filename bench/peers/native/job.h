// Arguments in, timings out, as "Talking to a peer" in bench/README.md lays down.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { LONGEST_LIST = 256 };

typedef struct {
  int count;
  double at[LONGEST_LIST];
} List;

static List read_list(char *text) {
  List list = {0};
  do list.at[list.count++] = strtod(text, &text);
  while (*text++ == ',' && list.count < LONGEST_LIST);
  return list;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

// Times `pass`, which solves `rows` rows and leaves its results in `answers`.
static void measure(void (*volatile pass)(void), int rows, double seconds, const List *answers) {
  const double start = now();
  int passes = 0;
  do pass(), passes++;
  while (now() - start < seconds);
  printf("{\"seconds\":%g,\"answers\":[", (now() - start) / passes / rows);
  for (int i = 0; i < answers->count; i++) printf("%s\"%.17g\"", i ? "," : "", answers->at[i]);
  printf("]}\n");
}
