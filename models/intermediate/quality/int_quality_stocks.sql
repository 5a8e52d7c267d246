{{ config(materialized='incremental_by_month', event_time='month') }}

{% set vendors = [
    ('CRSP', 'raw_crsp_prices', 'int_crsp_rows', 'permno', 'exclusion is null'),
    ('plain panel', 'raw_stock_panel', 'int_panel_rows', 'stock_id', 'true'),
] %}

with months as (
    {% for vendor, _, rows, stock, is_kept in vendors -%}
        select
            '{{ vendor }} ' || if(is_daily, 'daily', 'monthly') as subject,
            date_trunc('month', date)::date as month,
            bool_or(is_simulated) as is_simulated,
            {{ days_present('date') }} as days,
            count(*) / bit_count({{ days_present('date') }}) as member_count,
            {{ share_of('total_return is null') }} as missing_share,
            {{ share_of('total_return = 0') }} as unchanged_share,
            {{ share_of('total_return not between -0.6 and 1') }} as extreme_share,
            max(abs(total_return)) as largest_move,
            {{ largest_move_by(stock, 'total_return', 1) }} as largest_move_by,
            exp({{ steady_mean('ln(market_cap)') }}) as typical_market_cap
        from {{ recent(ref(rows)) }}
        where {{ is_kept }}
        group by is_daily, month
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

file_months as (
    {% for vendor, raw_table, _, _, _ in vendors -%}
        select distinct
            '{{ vendor }} ' || if(frequency = 'daily', 'daily', 'monthly') as subject,
            date_trunc('month', date)::date as month,
            path
        from (
            select distinct
                path,
                frequency,
                date
            from {{ recent(ref(raw_table)) }}
        ) as dates
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

files as (
    select
        subject,
        month,
        {{ first_of_many('path') }} as path
    from file_months
    group by subject, month
)

select
    'stocks' as suite,
    months.*,
    files.path
from months
left join files using (subject, month)
