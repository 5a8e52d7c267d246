-- A continuously compounded rate for each slice, from the best source that is at most 31 days old.
with maturities as (
    select distinct
        date,
        calendar_days
    from {{ ref('int_option_listings') }}
),

points as (
    select
        if(quantity = 'zero_rate', 1, 2) as preference,
        if(quantity = 'zero_rate', 'zero_curve', 'bill_rates') as rate_source,
        date as rate_date,
        coalesce(days, 30) as days,
        value as rate,
        is_simulated
    from {{ ref('int_option_values') }}
    where quantity in ('zero_rate', 'bill_rate')
    union all
    select
        2 + list_position(['DTB3', 'DGS3MO', 'DTB4WK', 'DGS1MO'], series_id) as preference,
        series_id as rate_source,
        date as rate_date,
        91 as days,
        value / 100 as rate,
        is_simulated
    from {{ ref('stg_series__observations') }}
    where series_id in ('DTB3', 'DGS3MO', 'DTB4WK', 'DGS1MO') and value is not null
    union all
    select
        if(curve = 'zero', 7, 8) as preference,
        if(curve = 'zero', 'zero_yields', 'swap_rates') as rate_source,
        date as rate_date,
        tenor_months * 365 // 12 as days,
        rate,
        is_simulated
    from {{ ref('stg_rates__curves') }}
    where tenor_months <= 24
),

curves as (
    select
        quote_days.date,
        points.*
    from (select distinct maturities.date from maturities) as quote_days
    inner join points on points.rate_date between quote_days.date - 31 and quote_days.date
    qualify rank() over (partition by quote_days.date order by points.preference asc, points.rate_date desc) = 1
),

neighbours as (
    select
        date,
        maturities.calendar_days,
        any_value(curves.rate_source) as rate_source,
        bool_or(curves.is_simulated) as is_simulated,
        max({ 'x': curves.days, 'y': curves.rate }) filter (curves.days <= maturities.calendar_days) as shorter,
        min({ 'x': curves.days, 'y': curves.rate }) filter (curves.days >= maturities.calendar_days) as longer
    from maturities
    left join curves using (date)
    group by date, maturities.calendar_days
)

select
    date,
    calendar_days,
    coalesce({{ between_points('calendar_days', 'shorter', 'longer') }}, 0) as rate,
    coalesce(rate_source, 'none') as rate_source,
    coalesce(is_simulated, false) as is_simulated
from neighbours
