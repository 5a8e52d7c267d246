{{ config(event_time='date') }}

-- Each basis's own calendar, marking the last day of each month that the data has finished.
with days as (
    select distinct
        basis,
        date,
        date_trunc('month', date)::date as month
    from {{ ref('int_basis_returns_daily') }}
),

month_ends as (
    select * from {{ ref('int_month_ends') }}
)

select
    days.basis,
    days.date,
    coalesce(
        lead(days.month) over (partition by days.basis order by days.date) > days.month
        and days.date > coalesce(month_ends.last_session, last_day(days.month)) - 8,
        days.date >= month_ends.last_session,
        false
    ) as is_month_end
from days
left join month_ends on days.month = month_ends.month
