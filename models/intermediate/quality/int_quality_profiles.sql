-- Every vendor's monthly profile, with what shows only across months: gaps, lost members and an early end.
with profiles as (
    {% for source in ['french', 'prices', 'stocks', 'options', 'cds', 'series'] -%}
        select * from {{ ref('int_quality_' ~ source) }}
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
),

-- Before 1970 the calendar lacks some closures.
sessions as (
    select
        date_trunc('month', date)::date as month,
        {{ days_present('date') }} as open_days
    from {{ ref('int_trading_days') }}
    where year(date) >= 1970
    group by month
),

steps as (
    select
        *,
        datediff('month', lag(month) over history, month) as step_months,
        member_count / lag(member_count) over history as member_ratio,
        lag(month) over history is not null and lead(month) over history is not null as is_inner,
        median(bit_count(days)) over (partition by suite, subject, part) > 10 as is_daily
    from profiles
    window history as (partition by suite, subject, part order by month)
),

-- A date far beyond the rest of its series is more likely mistyped than news.
newest as (
    select max(month) as newest_month from steps
    where coalesce(step_months, 1) <= 12
),

dated as (
    select
        steps.*,
        sessions.open_days,
        newest.newest_month
    from steps
    cross join newest
    left join sessions on steps.month = sessions.month
),

completed as (
    select
        * exclude (days, open_days, step_months, is_inner, is_daily, newest_month), -- noqa: AM04
        -- A series' shortest step is its frequency.
        step_months - min(step_months) over (partition by suite, subject, part) as missing_months,
        if(is_inner and is_daily, bit_count(open_days & ~days), null) as missing_sessions,
        bit_count(days & ~open_days) as closed_days,
        if(
            row_number() over (partition by suite, subject order by month desc, part asc) = 1,
            greatest(datediff('month', month, newest_month), 0), null
        ) as months_behind
    from dated
    union all by name
    select * from {{ ref('int_quality_survivors') }}
)

{% set labels = 'suite, subject, part, month, path, paths, largest_move_by, is_simulated' -%}
select
    {{ labels }},
    columns(* exclude ({{ labels }}))::double
from completed
