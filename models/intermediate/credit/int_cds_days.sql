{{ config(event_time='date') }}

-- Each quoted day, with the average firm: the mean of the pool's complete curves, or else of its five-year points.
with days as (
    select
        date,
        bool_or(is_simulated) as is_simulated,
        lead(date) over (order by date) as next_date
    from {{ ref('int_cds_curves_daily') }}
    group by date
),

pool as (
    select
        *,
        survival_3y + survival_7y + survival_10y is not null as is_complete
    from {{ ref('int_cds_usable_curves') }}
    where is_in_pool
    qualify is_complete = bool_or(is_complete) over (partition by date)
),

-- Summing as decimals makes the result the same in any order, so that unchanged quotes leave the parameters alone.
averages as (
    select
        date,
        count(*) filter (is_complete)::integer as firm_count,
    {%- for tenor in [3, 5, 7, 10] %}
        sum(survival_{{ tenor }}y::decimal(18, 15)) filter (is_complete or {{ tenor }} = 5)::double
        / count(*) as survival_{{ tenor }}y{{ ',' if not loop.last }}
    {%- endfor %}
    from pool
    group by date
)

select
    days.date,
    days.is_simulated,
    -- A month's last quoted day ends it if it is the last session, or once the next month has a quote.
    case
        when date_diff('month', days.date, days.next_date) <= 1 then month(days.next_date) <> month(days.date)
        else coalesce(days.date >= month_ends.last_session, false)
    end as is_month_end,
    coalesce(averages.firm_count, 0) as firm_count,
    averages.* exclude (date, firm_count)  -- noqa: RF02
from days
left join averages on days.date = averages.date
left join {{ ref('int_month_ends') }} as month_ends on date_trunc('month', days.date) = month_ends.month
order by days.date
