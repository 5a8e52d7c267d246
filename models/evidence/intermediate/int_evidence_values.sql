select
    'measure:' || measure_id as series_id,
    month,
    value
from {{ ref('measures_monthly') }}
where value is not null

union all

select
    indicator_id as series_id,
    month,
    value
from {{ ref('indicators_monthly') }}
