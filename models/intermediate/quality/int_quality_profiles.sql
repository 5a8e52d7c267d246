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
        lag(month) over history is not null and lead(month) over history is not null as is_inner
    from profiles
    window history as (partition by suite, subject, part order by month)
),

-- A date far beyond the rest of its series is more likely mistyped than news.
newest as (
    select max(month) as newest_month from steps
    where coalesce(step_months, 1) <= 12
),

-- A series' shortest step is its frequency.
series as (
    select
        suite,
        subject,
        part,
        min(step_months) as shortest_step,
        max(month) as last_month,
        row_number() over (partition by suite, subject order by last_month desc, part asc) = 1 as ends_last,
        median(bit_count(days)) > 10 as is_daily
    from steps
    group by suite, subject, part
),

dated as (
    select
        steps.*,
        series.shortest_step,
        series.ends_last and steps.month = series.last_month as is_latest,
        series.is_daily,
        sessions.open_days,
        newest.newest_month
    from steps
    cross join newest
    inner join series
        on steps.suite = series.suite and steps.subject = series.subject and steps.part is not distinct from series.part
    left join sessions on steps.month = sessions.month
),

completed as (
    select
        * exclude (  -- noqa: AM04
            days, open_days, step_months, shortest_step, is_inner, is_latest, is_daily, newest_month
        ),
        step_months - shortest_step as missing_months,
        if(is_inner and is_daily, bit_count(open_days & ~days), null) as missing_sessions,
        bit_count(days & ~open_days) as closed_days,
        if(is_latest, greatest(datediff('month', month, newest_month), 0), null) as months_behind
    from dated
    union all by name
    select * from {{ ref('int_quality_survivors') }}
)

{% set labels = 'suite, subject, part, month, path, paths, largest_move_by, is_simulated' -%}
select
    {{ labels }},
    columns(* exclude ({{ labels }}))::double
from completed
