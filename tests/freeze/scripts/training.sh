# Models of each kind and method, kept small. Those in models/ are frozen.
sondeo run pseudo-sonic.fit DEMO-[1245].las --law faust --zonation none --cap none --coefficients pooled -o models/sonic-faust.json --json
sondeo run pseudo-sonic.fit DEMO-[1245].las --law delaplanche --zonation none --cap none --coefficients pooled -o models/sonic-delaplanche.json --json
sondeo run pseudo-sonic.fit DEMO-[1245].las --law kim-rudman --zonation none --cap none --coefficients pooled -o models/sonic-kim-rudman.json --json
sondeo run pseudo-sonic.fit DEMO-[1245].las --law smith --zonation none --cap none --coefficients pooled -o models/sonic-smith.json --json
sondeo run pseudo-sonic.fit DEMO-[1245].las --law faust --zonation none --cap none --coefficients mapped --heads heads.csv -o models/sonic-kriged.json --json
sondeo run pseudo-sonic.fit DEMO-[1245].las --law delaplanche --zonation none --cap none --coefficients mapped --interpolation idw --heads heads.csv -o models/sonic-idw.json --json
sondeo run pseudo-sonic.fit DEMO-[1245].las --law faust --zonation none --cap none --coefficients mapped --direct --heads heads.csv -o models/sonic-direct.json --json
sondeo run pseudo-sonic.fit DEMO-[1245].las --law faust --zonation all --cap 3 --coefficients pooled --fit robust --points dense --tops tops.csv -o models/sonic-zoned.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2345 --inputs GR,RDEP,RHOB --method linear -o models/synthesis-linear.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2345 --inputs GR,RDEP,RHOB --method mlp --layers 4,3 --epochs 20 --ensemble 2 -o models/synthesis-relu.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2345 --inputs GR,RDEP,RHOB --method mlp --layers 3 --epochs 20 --activation tanh -o models/synthesis-tanh.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2345 --inputs GR,RDEP,RHOB --method mlp --trainer annealing --layers 3 --cycles 1 --iterations 10 -o models/synthesis-annealed.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2345 --inputs GR,RDEP,RHOB --method pnn --max-rows 100 --iterations 3 -o models/synthesis-pnn.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2345 --inputs GR,RDEP,RHOB --method forest --trees 3 --tree-depth 3 -o models/synthesis-forest.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2345 --inputs GR,RDEP,RHOB --method boost --trees 5 --tree-depth 2 -o models/synthesis-boost.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2345 --inputs GR,RDEP,RHOB --method linear --stepwise --window 3 -o models/synthesis-stepwise.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2345 --inputs GR,RDEP,RHOB --method linear --condition --transform GR=sqrt,RHOB=reciprocal --target DTC,DTS -o models/synthesis-conditioned.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2330..2336 --inputs GR,RHOB --details 0 -o models/synthesis-auto.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2100..2500 --tops tops.csv --method linear --inputs GR,RHOB --per-zone -o models/synthesis-per-zone.json --json
sondeo run synthesis.train DEMO-[124].las --depth 2100..2500 --tops tops.csv --method linear --inputs GR,ZONE,DEPTH --target RDEP -o models/synthesis-zone-input.json --json
sondeo run attributes.instantaneous cube.sgy --attribute envelope --time 1850..2050 -o envelope.sgy
sondeo run inversion.sample DEMO-[124].las --checkshots checkshots.csv --volumes envelope.sgy -o sampled/
sondeo run synthesis.train sampled --target RHOB --inputs ENVELOPE --method linear -o models/synthesis-volume.json --json
sondeo run petrophysics.evaluate DEMO-[12].las --depth 2300..2400 --rw 0.1 -o evaluated/
sondeo run rock-physics.calibrate evaluated --depth 2300..2400 --hydrocarbon gas -o models/shear.json --json
