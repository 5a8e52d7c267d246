-- Fixed parameters make a measure real-time, so it is given no value on a day before their sample's end.
with daily as (
    select
        series.measure_id,
        series.date,
        series.uses_parameters and series.date < {{ setting('cds_estimation_end') }} as looks_ahead,
        if(looks_ahead, null, series.value) as value,
        if(looks_ahead, null, series.value_low) as value_low,
        if(looks_ahead, null, series.value_high) as value_high,
        if(looks_ahead, 'in_estimation_sample', series.status) as status
    from {{ ref('int_credit_series') }} as series
)

select
    measure_id,
    'daily' as frequency,
    date,
    value,
    value_low,
    value_high,
    status
from daily

union all

select
    daily.measure_id,
    'monthly' as frequency,
    date_trunc('month', daily.date)::date as date,
    daily.value,
    daily.value_low,
    daily.value_high,
    daily.status
from daily
inner join {{ ref('int_cds_days') }} as days on daily.date = days.date
where days.is_month_end
