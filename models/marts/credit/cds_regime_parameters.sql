select
    first_date,
    last_date,
    day_count,
    entry_rate,
    exit_rate,
    normal_intensity,
    moderate_intensity,
    extreme_intensity,
    rmse,
    status,
    parameters_on_bound,
    normal_intensity_low,
    normal_intensity_high
from {{ ref('est_cds_regimes') }}
where exists (select 1 from {{ ref('int_cds_days') }})
