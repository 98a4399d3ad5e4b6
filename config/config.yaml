# config/README.md explains every key.
version: 1
scale: quick
seed: 1
studies: [woodroofe_sun, banerjee_wellner, chan_et_al, hawkins_kochar, gaffke, levels]
replicate_factor: 1
job_minutes: 0
results_dir: results
data_dir: data
download_url: https://raw.githubusercontent.com
figures: {width: 6.8, font: DejaVu Sans, font_size: 9, dpi: 170, formats: [png, pdf]}
