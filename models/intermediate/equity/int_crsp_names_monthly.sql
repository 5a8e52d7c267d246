{{ config(materialized='incremental_by_month', event_time='month') }}

-- Name spells cut into months, so that a newer names file disturbs only the months in which it differs.
with names as (
    select * from {{ ref('int_crsp_names') }}
),

months as (
    select distinct month from {{ recent(ref('stg_crsp__prices'), 'month') }}
),

pieces as (
    select
        names.* exclude (first_date, last_date, is_simulated),  -- noqa: RF02
        months.month,
        greatest(names.first_date, months.month) as first_date,
        least(names.last_date, last_day(months.month)) as last_date,
        last_day(months.month) as month_end
    from names
    inner join months on months.month between date_trunc('month', names.first_date)::date and names.last_date
)

-- A monthly row takes the month's last description, which for a delisted stock ends before the month does.
select
    * exclude (month_end),
    last_date = max(last_date) over (partition by permno, month) as is_last
from pieces
