with returns as (
    {{ with_industries(ref('int_stock_returns_monthly'), 'last_day(panel.month)') }}
),

stocks as (
    select returns.* from returns
    semi join {{ ref('int_stock_months') }} as months on returns.month = months.month
),

risk_free as (
    select * from {{ ref('int_factor_returns_monthly') }}
    where factor = 'risk_free'
)

select
    stocks.month,
    list_sort(
        list(stocks.total_return - risk_free.factor_return) filter (
            where stocks.is_financial and stocks.total_return + risk_free.factor_return is not null
        )
    ) as excess_returns,
    case
        when count(stocks.is_financial) = 0 then 'no_sic_codes'
        when count(risk_free.factor_return) = 0 then 'no_risk_free_rate'
    end as lacking,
    bool_or(stocks.is_simulated or coalesce(risk_free.is_simulated, false)) as is_simulated,
    not bool_or(stocks.has_hindsight) as is_real_time
from stocks
left join risk_free on stocks.month = risk_free.month
group by stocks.month
