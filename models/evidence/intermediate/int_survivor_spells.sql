-- A spell is an unbroken run of months with stocks. Real markets lose several percent of their stocks a year, so a
-- spell that loses under half a percent was chosen from those that lasted.
with months as (
    select
        month,
        date_diff('month', date '1900-01-01', month) - row_number() over (order by month) as spell
    from {{ ref('int_stock_months') }}
),

stocks as (
    select
        months.spell,
        min(returns.month) as first_month,
        max(returns.month) as last_month,
        count(*) as month_count,
        bool_or(returns.is_delisting) as has_delisted,
        max(max(returns.month)) over (partition by months.spell) as spell_end
    from {{ ref('stock_returns_monthly') }} as returns
    inner join months on returns.month = months.month
    group by months.spell, returns.stock_id
)

select
    min(first_month) as first_month,
    max(last_month) as last_month
from stocks
group by spell
having count_if(has_delisted or last_month < spell_end) < 0.005 * sum(month_count) / 12
