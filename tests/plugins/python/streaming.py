#!/usr/bin/env python3
"""Gives each trace the samples of the next inline's, or goes wrong on purpose."""

import os

import numpy as np
import sondeo_plugin

FAULTS = ["none", "raise", "refuse", "exit", "turn"]
NEXT = {
    "name": "next",
    "summary": "The next inline",
    "inputs": [{"name": "volume", "kind": "volume", "help": "", "halo": 1}],
    "parameters": [
        {"name": "how", "type": "choice", "choices": FAULTS, "default": "none", "help": ""}
    ],
    "outputs": [{"name": "volume", "kind": "volume", "help": ""}],
}


def run(job):
    print("printed")
    how, count = job.text("how"), 0
    for block in job.blocks("volume"):
        bins, own = list(zip(block["inline"], block["crossline"], strict=True)), block.facts
        traces = dict(zip(bins, block["samples"], strict=True))
        nothing = np.full(own["samples_per_trace"], -1)
        found = [traces.get((up + 1, across), nothing) for up, across in bins[: own["traces"]]]
        found = np.ma.masked_less(found, 0)
        job.emit_traces("volume", block, "next", "", found.T if how == "turn" else found)
        count += len(found) // (how != "raise")
        if how == "refuse":
            raise sondeo_plugin.Failure("the cause", "the remedy")
        if how == "exit":
            os._exit(0)
    job.report(traces=np.int64(count), nothing=np.nan)


plugin = {"name": "streaming", "version": "1", "summary": "A test", "operations": [NEXT]}
sondeo_plugin.serve(plugin, {"next": run})
