-- All that a spec can name. Measures carry a prefix, since a user's may share its id with an indicator.
with specs as (
    select
        indicator_id,
        bool_or(uses_whole_sample) as uses_whole_sample,
        arg_min(monthly_return_id, preference) as monthly_return_id
    from {{ ref('indicator_specs') }}
    group by indicator_id
)

select
    'measure:' || measure_id as series_id,
    'level' as kind,
    is_headline,
    is_real_time,
    is_simulated,
    false as uses_whole_sample,
    null as monthly_return_id
from {{ ref('measures') }}

union all

select
    indicators.indicator_id as series_id,
    indicators.kind,
    false as is_headline,
    indicators.is_real_time,
    coalesce(indicators.is_simulated, false) as is_simulated,
    specs.uses_whole_sample,
    specs.monthly_return_id
from {{ ref('indicators') }} as indicators
inner join specs on indicators.indicator_id = specs.indicator_id
