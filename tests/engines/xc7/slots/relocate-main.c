/* relocate TABLE MODULE SLOTS: for each slot, the socket, and then a load and an unload, each with its result after it. */
#include <stdio.h>
#include <stdlib.h>

#include "refab_relocate.h"

/* In a block of its exact size, so that the sanitizer sees any read beyond it. */
static uint32_t *read_words(const char *path) {
  FILE *file = fopen(path, "rb");
  fseek(file, 0, SEEK_END);
  size_t size = (size_t)ftell(file);
  uint32_t *words = malloc(size);
  rewind(file);
  if (fread(words, 1, size, file) != size) exit(1);
  fclose(file);
  return words;
}

static void print_word(void *file, uint32_t word) { fprintf(file, "%x ", (unsigned)word); }

int main(int count, char **arguments) {
  if (count != 4) return 2;
  uint32_t *table = read_words(arguments[1]);
  uint32_t *module = read_words(arguments[2]);
  for (uint32_t slot = 0; slot < (uint32_t)atoi(arguments[3]); slot++) {
    printf("%d,", refab_socket(table, module, slot));
    printf(",%d,", refab_load(table, module, slot, print_word, stdout));
    printf(",%d\n", refab_unload(table, module, slot, print_word, stdout));
  }
  free(table);
  free(module);
  return 0;
}
