# After the operations' examples: the choices that give other keys, curves, columns or files.
sondeo convert cube.sgy small.sgy --inline 142..147 --crossline 250..255
sondeo run attributes.instantaneous small.sgy --attribute envelope,phase,frequency,phase-acceleration,cosine-phase,quadrature,bandwidth,q,response-frequency,apparent-polarity,signed-envelope,perigram,sweetness,unwrapped-phase,derivative,second-derivative -o out/ --json
sondeo run attributes.energy small.sgy --attribute energy,rms,relief -o out/ --json
sondeo run attributes.spectral small.sgy --attribute peak-frequency,peak-amplitude,mean-frequency,rms-frequency,mean-squared-frequency,peak-minus-mean -o out/ --json
sondeo run attributes.spectral small.sgy --transform cwt --attribute peak-scale -o out/ --json
sondeo run attributes.spectrum small.sgy --against cube.sgy --velocity 3000 -o out.csv --json
sondeo run attributes.slice cube.sgy --horizon horizons/duna.csv --base horizons/sima.csv --share 0.5 -o out.csv --json
sondeo run inversion.gradient angles.sgy --chi 20 -o out/ --json
sondeo run inversion.post-stack stacks/*0-14.sgy --start start --wavelet ricker:30 --wells DEMO-1.las --wells DEMO-2.las --checkshots checkshots.csv --residuals --percentiles -o out/ --json
sondeo run inversion.post-stack small.sgy --start start --wavelet ricker:30 --scale 1000 --method sparse-spike -o out/ --json
sondeo run inversion.post-stack small.sgy --start start --wavelet ricker:30 --scale 1000 --method band-limited -o out/ --json
sondeo run inversion.post-stack small.sgy --method coloured --wells DEMO-1.las --checkshots checkshots.csv -o out/ --json
sondeo run inversion.simultaneous stacks --angles 8,20,32 --start start --wavelet ricker:30 --wells DEMO-1.las --checkshots checkshots.csv --residuals --percentiles -o out/ --json
sondeo run inversion.derive inverted --attribute vpvs,lambda-rho,mu-rho,poisson-impedance,poisson,vp,vs,elastic-impedance,extended-impedance --poisson-c 1.4 --angle 20 --chi 20 -o out/ --json
sondeo run logs.statistics DEMO-1.las --curves GR,RHOB --tops tops.csv --means -o out.csv --json
sondeo run logs.normalise DEMO-[12].las --method shift --reference DEMO-1 -o out/ --json
sondeo run maps.grid heads.csv --value water_depth --method idw --cell 200 -o out.csv --json
sondeo run maps.grid heads.csv --value water_depth --method kriging --variogram power --cell 200 -o out.csv --json
sondeo run maps.variogram horizons/duna.csv --value twt --variogram power -o out.csv --json
sondeo run petrophysics.temperature DEMO-1.las --surface 6 --bottom 90 -o out.las --json
sondeo run petrophysics.evaluate DEMO-2.las --rw 0.1 --shale larionov-old --porosity sonic --saturation indonesia --effective subtract -o out.las --json
sondeo run petrophysics.evaluate DEMO-2.las --rw 0.1 --shale neutron-density --porosity raymer -o out.las --json
sondeo run petrophysics.minerals DEMO-2.las --depth 2300..2350 --logs density,neutron,sonic,gamma-ray,photoelectric -o out.las --json
sondeo run petrophysics.pay evaluated/ --tops tops.csv --trials 50 -o out.csv --json
sondeo run pseudo-sonic.transform DEMO-2.las --law delaplanche --alpha 2000 --beta 0.17 --nu 0.16 -o out.las --json
sondeo run pseudo-sonic.transform DEMO-2.las --law kim-rudman --a 50 --b 70 --c 2 -o out.las --json
sondeo run pseudo-sonic.transform DEMO-2.las --law smith -o out.las --json
sondeo run pseudo-sonic.transform DEMO-2.las --law faust-1951 --age 30 --checkshots checkshots.csv -o out.las --json
sondeo run rock-physics.materials -o out.csv --json
sondeo run rock-physics.shear evaluated/DEMO-2.las --depth 2350..2400 --hydrocarbon gas --method xu-white --match-vp -o out.las --json
sondeo run rock-physics.shear evaluated/DEMO-2.las --depth 2350..2400 --hydrocarbon gas --method sun --match-vp -o out.las --json
sondeo run tie.well DEMO-1.las --seismic cube.sgy --checkshots checkshots.csv --stretch 4 -o out.las --json
sondeo run tie.extract DEMO-[12].las --seismic cube.sgy --checkshots checkshots.csv --method least-squares -o out.csv --json
sondeo run tie.gather with-gas.las --checkshots checkshots.csv --substituted --step 10 -o out.sgy --json
sondeo run tie.wedge --kind between-shales -o out.sgy --json
sondeo run tie.wedge --kind truncation -o out.sgy --json
