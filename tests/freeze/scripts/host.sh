# The host's commands: their JSON, and the choices and aliases that `--help` does not list.
sondeo info DEMO-5.las --headers --json
sondeo info tops.csv --json
sondeo info cube.sgy --headers --json
sondeo info prestack/gathers.sgy --endian big --domain time --inline-byte 189:4 --json
sondeo info cube.sgy --domain depth --interval 20m --json
python3 -c 'import sys; b = open("cube.sgy", "rb").read(3600 + 1144); sys.stdout.buffer.write(b[:3200] + b"".join(b[i:i + 2][::-1] for i in range(3200, len(b), 2)))' >little.sgy; sondeo info little.sgy --endian little
sondeo convert DEMO-6.las well.csv --depth 2300..2310 --deviation deviation.csv --heads heads.csv --json
sondeo convert well.csv well.las --as logs --decimal point --json
printf 'DEPT (m);GR\n1,5;20\n2,5;30\n' >commas.csv; sondeo convert commas.csv out.csv --decimal comma --json
sondeo convert core/plugs.csv out.csv --as core --json
sondeo convert tops.csv out.csv --as tops --json
sondeo convert heads.csv out.csv --as heads --json
sondeo convert checkshots.csv out.csv --as check-shots --json
sondeo convert deviation.csv out.csv --as deviation --json
sondeo convert horizons/duna.csv out.csv --as horizon --json
sondeo convert faults/duna.csv out.csv --as faults --json
sondeo convert polygons/gas.csv out.csv --as polygons --json
sondeo convert maps/true-duna-impedance.csv out.csv --as points --json
sondeo convert heads.csv out.csv --as table --json
sondeo convert maps/true-duna-impedance.csv grid.zmap >log; sondeo convert grid.zmap out.csv --json
sondeo convert cube.sgy small.sgy --inline 140..149 --crossline 250..259 --time 1800..2000 --json
for datum in seabed ground sea-level msl 100m; do sondeo run petrophysics.temperature DEMO-1.las --surface 6 --gradient 33 --datum $datum -o $datum.las --json; done

# Runs, and what they store.
sondeo run pseudo-sonic.transform DEMO-2.las --depth 2300..2320 -o sonic.las --plots plots --plot-format svg --plot-data tracks --json
sondeo info sonic.las --json
cat tracks/*.json
sondeo run pseudo-sonic.fit DEMO-[12].las --law faust --depth 2200..2400 -o model.json --plot-data fit
cat fit/*.json
cat model.json | python3 -c 'import json, sys; print(json.dumps(json.load(sys.stdin) | {"model": None}))'
sondeo run pseudo-sonic.predict DEMO-7.las --model model.json --depth 2300..2320 -o sonic.csv --json
sondeo run logs.statistics DEMO-1.las -o statistics.csv
cat statistics.made-by.json
printf 'well,DEPT (m),GR (gAPI)\nA,1,20\nA,2,30\nB,1,40\nB,2,60\n' >two.csv; sondeo run logs.statistics two.csv --json
sondeo run attributes.panel small.sgy --inline 144 --crossline 252 --plot-data section
cat section/*.json
sondeo run attributes.coherence small.sgy --progress json 2>progress
cat progress | tail -1
sondeo run attributes.energy small.sgy --shard 1/2 -o a.sgy --json
sondeo run attributes.energy small.sgy --shard 2/2 -o b.sgy
sondeo merge a.sgy b.sgy -o energy.sgy --json
printf 'version = 1\n[[step]]\noperation = "logs.smooth"\ninputs = ["well.las"]\noutput = "smooth.las"\nflags.curves = "GR"\nflags.window = 1\n' >flow.toml; sondeo flow flow.toml --dry-run
sondeo flow flow.toml
sondeo flow flow.toml --json

sondeo plot DEMO-1.las --crossplot NPHI,RHOB --color-by GR
sondeo plot small.sgy --cdp 252 --color-range -50..50
sondeo plot cube.sgy --slice 1900 --faults horizons/duna.csv --polygons polygons/gas.csv -o slice.png
for shell in bash elvish fish powershell zsh; do sondeo completions $shell >script; grep -q petrophysics.evaluate script; done
sondeo man >page; grep -q SONDEO page
sondeo reference tie >page; grep -q tie.well page
sondeo plugin new mine --lang c; make -C mine; sondeo plugin install mine/*.so; sondeo plugin remove mine
