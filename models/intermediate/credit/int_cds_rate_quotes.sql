{{ config(event_time='date') }}

-- For each day of CDS quotes, the latest swap curve of the past week that reaches ten years, else such a zero curve.
with rates as (
    select * from {{ ref('stg_rates__curves') }}
    where curve in ('swap', 'zero') and tenor_months between 1 and 180
),

days as (
    select distinct date from {{ ref('int_cds_curves_daily') }}
),

long_enough as (
    select
        curve,
        date
    from rates
    group by curve, date
    having max(tenor_months) >= 120
),

chosen as (
    select
        days.date,
        long_enough.curve,
        long_enough.date as rate_date
    from days
    inner join long_enough on long_enough.date between days.date - 7 and days.date
    qualify row_number() over (partition by days.date order by long_enough.curve <> 'swap', rate_date desc) = 1
)

select
    days.date,
    coalesce(chosen.curve, 'flat') as source,
    chosen.rate_date,
    coalesce(rates.tenor_months, 120) as tenor_months,
    coalesce(rates.rate, {{ setting('cds_flat_rate') }}) as rate,
    rates.path
from days
left join chosen on days.date = chosen.date
left join rates on chosen.curve = rates.curve and chosen.rate_date = rates.date
