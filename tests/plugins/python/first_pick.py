#!/usr/bin/env python3
"""Reports the first pick of a horizon as the host hands it over."""

import sondeo_plugin

TELL = {
    "name": "tell",
    "summary": "The first pick",
    "inputs": [
        {"name": "volume", "kind": "volume", "help": ""},
        {"name": "horizon", "kind": "horizon", "help": ""},
        {"name": "other", "kind": "volume", "help": "", "optional": True},
    ],
}


def run(job):
    horizon = job.input("horizon")
    job.report(x=horizon["x"][0], z=horizon["z"][0])


plugin = {"name": "first-pick", "version": "1", "summary": "A test", "operations": [TELL]}
sondeo_plugin.serve(plugin, {"tell": run})
