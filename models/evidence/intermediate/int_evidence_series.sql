-- All that a spec can name. Measures carry a prefix, since a user's may share its id with an indicator.
select
    'measure:' || measure_id as series_id,
    'level' as kind,
    is_headline,
    is_real_time,
    is_simulated
from {{ ref('measures') }}

union all

select
    indicator_id as series_id,
    kind,
    false as is_headline,
    is_real_time,
    coalesce(is_simulated, false) as is_simulated
from {{ ref('indicators') }}
