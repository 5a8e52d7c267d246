select distinct
    series.measure_id,
    series.name,
    'credit' as family,
    series.unit,
    not series.uses_parameters or {{ setting('cds_estimation_end') }} is not null as is_real_time,
    sources.is_simulated,
    series.measure_id in ('cat_15_10y', 'cat_25_10y') as is_headline,
    series.description,
    series.band
from {{ ref('int_credit_series') }} as series
cross join {{ ref('int_cds_sources') }} as sources
