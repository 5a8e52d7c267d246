{{ config(materialized='incremental_by_month', event_time='month') }}

-- The few stock-months in which a date comes twice, within a format or across the two.
with prices as (
    select prices.* from {{ recent(ref('stg_crsp__prices'), 'month') }} as prices
    anti join {{ ref('int_unfinished_panels') }} using (path, month)
),

coverage as (
    select
        is_daily,
        permno,
        month,
        count(*) as row_count,
        bit_or(if(is_ciz, {{ day_bit('date') }}, 0)) as ciz_days,
        bit_or(if(is_ciz, 0, {{ day_bit('date') }})) as legacy_days
    from prices
    group by is_daily, permno, month
)

select
    is_daily,
    permno,
    month,
    ciz_days,
    row_count - bit_count(ciz_days) - bit_count(legacy_days) as repeated_count,
    bit_count(ciz_days & legacy_days) as superseded_count
from coverage
where row_count > bit_count(ciz_days | legacy_days)
