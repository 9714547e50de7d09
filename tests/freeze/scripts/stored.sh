# Uses the files that the release stored.
sondeo run pseudo-sonic.predict DEMO-3.las --depth 2200m..2400m --tops tops.csv --heads heads.csv --model frozen/models/sonic-faust.json -o out.las --json
sondeo run pseudo-sonic.predict DEMO-3.las --depth 2200m..2400m --tops tops.csv --heads heads.csv --model frozen/models/sonic-delaplanche.json -o out.las --json
sondeo run pseudo-sonic.predict DEMO-3.las --depth 2200m..2400m --tops tops.csv --heads heads.csv --model frozen/models/sonic-kim-rudman.json -o out.las --json
sondeo run pseudo-sonic.predict DEMO-3.las --depth 2200m..2400m --tops tops.csv --heads heads.csv --model frozen/models/sonic-smith.json -o out.las --json
sondeo run pseudo-sonic.predict DEMO-3.las --depth 2200m..2400m --tops tops.csv --heads heads.csv --model frozen/models/sonic-kriged.json -o out.las --json
sondeo run pseudo-sonic.predict DEMO-3.las --depth 2200m..2400m --tops tops.csv --heads heads.csv --model frozen/models/sonic-idw.json -o out.las --json
sondeo run pseudo-sonic.predict DEMO-3.las --depth 2200m..2400m --tops tops.csv --heads heads.csv --model frozen/models/sonic-direct.json -o out.las --json
sondeo run pseudo-sonic.predict DEMO-3.las --depth 2200m..2400m --tops tops.csv --heads heads.csv --model frozen/models/sonic-zoned.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-linear.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-relu.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-tanh.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-annealed.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-pnn.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-forest.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-boost.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-stepwise.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-conditioned.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-auto.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-per-zone.json -o out.las --json
sondeo run synthesis.predict DEMO-3.las --depth 2200..2400 --tops tops.csv --model frozen/models/synthesis-zone-input.json -o out.las --json
sondeo run attributes.instantaneous cube.sgy --attribute envelope --time 1850..2050 -o envelope.sgy
sondeo run synthesis.volume envelope.sgy --model frozen/models/synthesis-volume.json --percentiles -o volumes/ --json
sondeo run petrophysics.evaluate DEMO-3.las --depth 2350..2400 --rw 0.1 -o evaluated.las
sondeo run rock-physics.shear evaluated.las --depth 2350..2400 --hydrocarbon gas --model frozen/models/shear.json --method greenberg-castagna -o out.las --json
sondeo run rock-physics.shear evaluated.las --depth 2350..2400 --hydrocarbon gas --model frozen/models/shear.json --method mudrock -o out.las --json
sondeo run rock-physics.shear evaluated.las --depth 2350..2400 --hydrocarbon gas --model frozen/models/shear.json --method xu-white -o out.las --json
sondeo run rock-physics.shear evaluated.las --depth 2350..2400 --hydrocarbon gas --model frozen/models/shear.json --method sun -o out.las --json
sondeo run rock-physics.shear evaluated.las --depth 2350..2400 --hydrocarbon gas --model frozen/models/shear.json --method regional -o out.las --json
sondeo run rock-physics.shear evaluated.las --depth 2350..2400 --hydrocarbon gas --model frozen/models/shear.json --method quadratic -o out.las --json
sondeo run rock-physics.shear evaluated.las --depth 2350..2400 --hydrocarbon gas --model frozen/models/shear.json --method multi-log -o out.las --json
sondeo run rock-physics.shear evaluated.las --depth 2350..2400 --hydrocarbon gas --model frozen/models/shear.json --method porosity-clay -o out.las --json
sondeo convert frozen/project/tops/002-tops.csv out.csv --json
for file in frozen/project/{picks,polygons}/*.csv; do sondeo convert $file out/$(basename $file) --json; done
rm -r frozen/project/results; sondeo flow frozen/project/flow.toml --json
