/* A plugin in C that multiplies the gamma ray. Macros break it in the ways that a host must survive. */
#include <stdlib.h>

#include "sondeo.h"

#ifndef ABI
#define ABI SONDEO_ABI_VERSION
#endif
#ifndef ENTRY
#define ENTRY sondeo_plugin
#endif
#ifndef FAMILY
#define FAMILY "gamma-ray"
#endif

static const char DECLARATION[] =
    "{\"name\": \"in-c\", \"version\": \"1\", \"summary\": \"Written in C\", \"operations\": [{"
    "  \"name\": \"gain\", \"summary\": \"Multiply the gamma ray\","
    "  \"inputs\": [{\"name\": \"well\", \"kind\": \"well\", \"help\": \"Wells\", \"arity\": \"each\","
    "                \"curves\": [{\"family\": \"" FAMILY "\", \"unit\": \"gAPI\"}]}],"
    "  \"parameters\": [{\"name\": \"by\", \"type\": \"number\", \"help\": \"Factor\", \"default\": 2}],"
    "  \"outputs\": [{\"name\": \"well\", \"kind\": \"well\", \"help\": \"With GR_GAIN\"}]"
    "}]}";

static int32_t run(const SondeoJob *job) {
#ifdef UNRESOLVED
  extern void absent_function(void);
  absent_function();
#endif
#ifdef SEGFAULT
  *(volatile char *)job->parameters->slot.length = 0;
#endif
#ifdef BAD_JSON
  SondeoDataset report = {.size = sizeof report, .kind = sondeo_text("report"), .json = sondeo_text("{oops")};
  job->emit(job->host, &report);
#endif
  const SondeoColumn *gamma_ray = sondeo_column(job->inputs[0], "gamma-ray");
  double factor = *(const double *)sondeo_column(job->parameters, "by")->data;
  double *gained = malloc(gamma_ray->length * sizeof *gained);
  if (gained == NULL) {
    job->fail(job->host, sondeo_text("out of memory"), sondeo_text(""));
    return SONDEO_FAILED;
  }
  for (size_t row = 0; row < gamma_ray->length; row++) {
    gained[row] = factor * ((const double *)gamma_ray->data)[row];
  }
  SondeoColumn column = {.size = sizeof column,
                         .name = sondeo_text("GR_GAIN"),
                         .unit = gamma_ray->unit,
                         .type = SONDEO_F64,
                         .data = gained,
                         .length = gamma_ray->length};
  const SondeoColumn *columns[] = {&column};
  SondeoDataset result = {.size = sizeof result,
                          .kind = sondeo_text("well"),
                          .slot = sondeo_text("well"),
                          .columns = columns,
                          .column_count = 1};
  int32_t status = job->emit(job->host, &result);
  free(gained);
  return status;
}

const SondeoPlugin *ENTRY(uint32_t host_abi_version) {
  static const SondeoPlugin plugin = {ABI, sizeof plugin, {DECLARATION, sizeof DECLARATION - 1}, run};
  (void)host_abi_version;
  return &plugin;
}
