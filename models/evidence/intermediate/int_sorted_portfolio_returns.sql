with returns as (
    select
        returns.sort_id,
        returns.portfolio,
        returns.month,
        returns.total_return,
        coalesce(round(returns.stock_count), 0)::integer as stock_count,
        returns.formation_beta,
        returns.mean_market_cap,
        returns.status,
        coalesce(min(returns.stock_count) over (partition by returns.sort_id, returns.month) < sorts.min_stocks, false)
            as is_thin
    from {{ ref('est_portfolio_returns') }} as returns
    inner join {{ ref('int_sorts') }} as sorts on returns.sort_id = sorts.sort_id
    where
        coalesce(returns.month >= date_trunc('month', sorts.first_month), true)
        and coalesce(returns.month <= sorts.last_month, true)
)

select
    *,
    -- Thin months are left out of the tests, unless too few others remain. The results are then marked as thin.
    not is_thin
    or count_if(portfolio = 'high_minus_low' and status = 'ok' and not is_thin) over (partition by sort_id) < 24
        as is_counted
from returns
order by sort_id, try_cast(portfolio as integer), month
