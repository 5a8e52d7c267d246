select
    returns.sort_id,
    returns.portfolio,
    returns.month,
    returns.total_return,
    coalesce(round(returns.stock_count), 0)::integer as stock_count,
    returns.formation_beta,
    returns.mean_market_cap,
    returns.status
from {{ ref('est_portfolio_returns') }} as returns
inner join {{ ref('int_sorts') }} as sorts on returns.sort_id = sorts.sort_id
where
    coalesce(returns.month >= date_trunc('month', sorts.first_month), true)
    and coalesce(returns.month <= sorts.last_month, true)
order by returns.sort_id, try_cast(returns.portfolio as integer), returns.month
