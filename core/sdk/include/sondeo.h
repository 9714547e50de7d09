/* The Sondeo plugin ABI, version 1. MIT OR Apache-2.0.
 *
 * A plugin is a shared library that exports one function, of type SondeoEntry. In libNAME.so it
 * is called sondeo_plugin_NAME (with _ for -), or plain sondeo_plugin.
 *
 * Rules:
 * - A struct with a `size` field may grow at its end. Set it to sizeof the struct, and read a
 *   field added after version 1 only where `size` covers it.
 * - Text is UTF-8 with a length, and need not end in a zero. Empty text and arrays may be NULL.
 * - Nobody frees what the other side allocated. A job's parameters and inputs last until `run`
 *   returns; what a plugin passes to the host need last only for that call.
 * - `run` may be called on several threads at once, and a job's callbacks from any thread.
 * - A missing number is NaN.
 *
 * docs/plugins.md gives the declaration's JSON and the columns of each kind of dataset.
 */
#ifndef SONDEO_H
#define SONDEO_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SONDEO_ABI_VERSION 1

/* Whether a struct that the other side made is new enough to have this field. */
#define SONDEO_HAS(pointer, type, field) \
  ((pointer)->size >= offsetof(type, field) + sizeof((pointer)->field))

/* What `run` and the callbacks return. */
enum {
  SONDEO_OK = 0,
  SONDEO_FAILED = 1,
  SONDEO_WRONG_USAGE = 2,
  SONDEO_CRASHED = 3,
  SONDEO_CANCELLED = 4
};

/* What a column's `data` points at: double, float or SondeoText. */
enum { SONDEO_F64 = 1, SONDEO_F32 = 2, SONDEO_TEXT = 3 };

typedef struct SondeoText {
  const char *data;
  size_t length;
} SondeoText;

typedef struct SondeoColumn {
  size_t size;
  SondeoText name;
  SondeoText label; /* of an input curve: its mnemonic in the user's file */
  SondeoText unit;
  SondeoText description;
  uint32_t type;
  const void *data;
  size_t length;
} SondeoColumn;

/* Everything that crosses the boundary: a well, table, model, block of traces, plot or report. */
typedef struct SondeoDataset {
  size_t size;
  SondeoText kind;
  SondeoText slot; /* the declared input or output that it belongs to */
  SondeoText name;
  SondeoText json;
  const SondeoColumn *const *columns;
  size_t column_count;
} SondeoDataset;

typedef struct SondeoJob {
  size_t size;
  SondeoText operation;
  const SondeoDataset *parameters; /* one column for each that has a value, checked and converted */
  const SondeoDataset *const *inputs;
  size_t input_count;
  size_t threads; /* how many the job may keep busy */
  void *host;     /* the first argument of each callback */

  /* Hands over a result. On anything but SONDEO_OK, return that status from `run`. */
  int32_t (*emit)(void *host, const SondeoDataset *result);
  /* Borrows traces of a volume input: those that a JSON request names or, with an empty one,
   * the next block. Sets `*block` to NULL after the last. Give each block back with `release`
   * before `run` returns. */
  int32_t (*fetch)(void *host, SondeoText slot, SondeoText request, const SondeoDataset **block);
  void (*release)(void *host, const SondeoDataset *block);
  /* Reports a fraction done. On SONDEO_CANCELLED, return that status from `run`. */
  int32_t (*progress)(void *host, double fraction, SondeoText stage);
  void (*warn)(void *host, SondeoText warning);
  /* Says why `run` is about to fail, and what the user might try. */
  void (*fail)(void *host, SondeoText cause, SondeoText remedy);
  /* The same, with the kind of failure: "data", "usage", "io", "cancelled" or "plugin-fault".
   * An older host lacks this field: use it only if SONDEO_HAS(job, SondeoJob, fail_as). */
  void (*fail_as)(void *host, SondeoText kind, SondeoText cause, SondeoText remedy);
  /* Optional, before `run` returns: what it read, as JSON such as {"parameters": ["a"]}, so that the
   * host can warn of a flag that had no effect. Use it only if SONDEO_HAS(job, SondeoJob, used). */
  void (*used)(void *host, SondeoText json);
} SondeoJob;

typedef struct SondeoPlugin {
  uint32_t abi_version; /* first in every version */
  size_t size;
  SondeoText declaration; /* JSON */
  int32_t (*run)(const SondeoJob *job);
} SondeoPlugin;

/* Takes the newest ABI version that the host speaks; returns a table that lasts for good. */
typedef const SondeoPlugin *SondeoEntry(uint32_t host_abi_version);

static inline SondeoText sondeo_text(const char *text) {
  SondeoText result = {text, strlen(text)};
  return result;
}

/* The column of this name, or NULL. */
static inline const SondeoColumn *sondeo_column(const SondeoDataset *dataset, const char *name) {
  for (size_t i = 0; i < dataset->column_count; i++) {
    SondeoText found = dataset->columns[i]->name;
    if (found.length == strlen(name) && memcmp(found.data, name, found.length) == 0) {
      return dataset->columns[i];
    }
  }
  return NULL;
}

#ifdef __cplusplus
}
#endif
#endif
