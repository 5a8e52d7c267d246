with history as (
    select
        measure_id,
        frequency,
        if(frequency = 'monthly', last_day(date), date) as known_on,
        value,
        status,
        percentile
    from {{ ref('measure_history') }}
),

steps as (
    select
        *,
        value - lag(value) over in_order as change,
        known_on - lag(known_on) over in_order as gap_days
    from history
    where value is not null
    window in_order as (partition by measure_id, frequency order by known_on)
),

latest as (
    select
        measure_id,
        frequency,
        max(known_on) as date,
        arg_max(value, known_on) as value,
        arg_max_null(change, known_on) as change,
        arg_max_null(percentile, known_on) as percentile,
        count(*)::integer as observation_count,
        coalesce(median(gap_days), if(frequency = 'monthly', 31, 1)) as usual_gap_days
    from steps
    group by measure_id, frequency
    -- A month's value repeats that of its last day, so the days serve unless they end in an earlier month.
    qualify row_number() over (partition by measure_id order by last_day(max(known_on)) desc, frequency) = 1
),

last_attempts as (
    select
        measure_id,
        arg_max(status, (last_day(known_on), frequency = 'daily', known_on)) as status
    from history
    group by measure_id
)

select
    last_attempts.measure_id,
    latest.* exclude (measure_id, observation_count, usual_gap_days),  -- noqa: RF02
    coalesce(latest.observation_count, 0) as observation_count,
    {{ stale_after_days('last_attempts.measure_id', 'latest.usual_gap_days') }} as stale_after_days,
    last_attempts.status
from last_attempts
left join latest on last_attempts.measure_id = latest.measure_id
