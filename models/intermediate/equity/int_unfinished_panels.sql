{{ config(event_time='month') }}

-- The monthly files that were saved before their last month had ended. That month's returns are not a month's.
with dates as (
    {% for raw_table, is_crsp in [('raw_crsp_prices', true), ('raw_stock_panel', false)] -%}
        select
            path,
            date,
            {{ is_crsp }} as is_crsp,
            count(*) as row_count
        from {{ ref(raw_table) }}
        where frequency = 'monthly' and rejection is null
        group by path, date
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

unfinished as (
    {{ unfinished_months('dates') }}
)

select
    unfinished.path,
    unfinished.month,
    dates.is_crsp,
    sum(dates.row_count)::bigint as row_count
from unfinished
inner join dates on unfinished.path = dates.path and unfinished.month <= dates.date
group by unfinished.path, unfinished.month, dates.is_crsp
-- A file of one stock also ends early when the stock leaves, and that last return must stay.
having sum(dates.row_count) > 1 or last_day(unfinished.month) >= (select max(every.date) from dates as every)
