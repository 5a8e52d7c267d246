with measure_values as (
    select
        measure_id,
        'monthly' as frequency,
        month as date,
        value,
        status,
        value_low,
        value_high
    from {{ ref('measures_monthly') }}
    union all
    select
        measure_id,
        'daily' as frequency,
        date,
        value,
        status,
        value_low,
        value_high
    from {{ ref('measures_daily') }}
),

described as (
    select
        measure_values.*,
        measures.* exclude (measure_id)
    from measure_values
    inner join {{ ref('measures') }} as measures using (measure_id)
)

select
    measure_id,
    frequency,
    date,
    value,
    status,
    case
        when value is not null
            then {{ percentile('rank() over by_value - 1', 'count(*) over by_value', 'count(*) over history') }}
    end as percentile,
    value is not null and date = max(date) over history as is_latest,
    name,
    family,
    unit,
    is_headline,
    is_real_time,
    is_simulated,
    value_low,
    value_high
from described
window
    history as (partition by measure_id, frequency, value is null),
    by_value as (partition by measure_id, frequency, value is null order by value)
