/* A Sondeo plugin. sondeo.h has the rules. */
#include <stdlib.h>

#include "sondeo.h"

#define JSON(...) #__VA_ARGS__

static const char DECLARATION[] = JSON({
  "name": "@NAME@", "version": "0.1.0", "summary": "Our own methods",
  "operations": [{
    "name": "porosity", "summary": "Porosity from bulk density",
    "inputs": [{"name": "well", "kind": "well", "arity": "each", "help": "Wells with a density log",
                "curves": [{"family": "density", "unit": "g/cm3"}]}],
    "parameters": [{"name": "matrix", "type": "number", "unit": "g/cm3", "help": "Grain density",
                    "default": 2.65, "above": 1}],
    "outputs": [{"name": "well", "kind": "well", "help": "The well with PHID"}],
    "examples": [{"summary": "In sandstone", "arguments": ["DEMO-1.las", "-o", "porosity.las"]}]
  }]
});

static int32_t run(const SondeoJob *job) {
  const SondeoColumn *density = sondeo_column(job->inputs[0], "density");
  const double *bulk = density->data;
  double matrix = *(const double *)sondeo_column(job->parameters, "matrix")->data;
  double *porosity = calloc(density->length + 1, sizeof *porosity);
  if (porosity == NULL) {
    job->fail(job->host, sondeo_text("out of memory"), sondeo_text(""));
    return SONDEO_FAILED;
  }
  for (size_t row = 0; row < density->length; row++) {
    porosity[row] = (matrix - bulk[row]) / (matrix - 1);
  }
  SondeoColumn curve = {.size = sizeof curve, .name = sondeo_text("PHID"), .unit = sondeo_text("v/v"),
                        .type = SONDEO_F64, .data = porosity, .length = density->length};
  const SondeoColumn *curves[] = {&curve};
  SondeoDataset well = {.size = sizeof well, .kind = sondeo_text("well"), .slot = sondeo_text("well"),
                        .columns = curves, .column_count = 1};
  int32_t status = job->emit(job->host, &well);
  free(porosity);
  return status;
}

const SondeoPlugin *sondeo_plugin(uint32_t host_abi_version) {
  static const SondeoPlugin plugin = {SONDEO_ABI_VERSION, sizeof plugin, {DECLARATION, sizeof DECLARATION - 1}, run};
  (void)host_abi_version;
  return &plugin;
}
