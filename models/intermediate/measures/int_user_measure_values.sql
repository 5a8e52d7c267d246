-- A measure with one row a month is monthly. Any other is daily, and gives each finished month its last value.
with measure_values as (
    select
        measure_id,
        date,
        date_trunc('month', date)::date as month,
        value
    from {{ ref('stg_measures__values') }}
    where measure_id in (select described.measure_id from {{ ref('int_user_measures') }} as described)
),

spans as (
    select
        measure_id,
        count(*) > count(distinct month) as is_daily,
        max(date) as last_date
    from measure_values
    group by measure_id
),

month_ends as (
    select * from {{ ref('int_month_ends') }}
),

both_frequencies as (
    select
        measure_values.measure_id,
        'daily' as frequency,
        measure_values.date,
        measure_values.value
    from measure_values
    inner join spans on measure_values.measure_id = spans.measure_id
    where spans.is_daily

    union all

    select
        measure_values.measure_id,
        'monthly' as frequency,
        measure_values.month as date,
        arg_max(measure_values.value, measure_values.date) as value
    from measure_values
    inner join spans on measure_values.measure_id = spans.measure_id
    left join month_ends on measure_values.month = month_ends.month
    where not spans.is_daily or spans.last_date >= coalesce(month_ends.last_session, last_day(measure_values.month))
    group by all
)

select
    *,
    if(value is null, 'missing', 'ok') as status
from both_frequencies
