select
    returns.* exclude (is_counted),  -- noqa: RF02
    {{ has_survivor_months('returns.month', 'returns.month') }} as is_survivors_only
from {{ ref('int_sorted_portfolio_returns') }} as returns
order by returns.sort_id, try_cast(returns.portfolio as integer), returns.month
