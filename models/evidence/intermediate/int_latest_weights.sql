select
    portfolio_id,
    date,
    asset_id,
    weight,
    is_simulated,
    status
from {{ ref('portfolio_weights_daily') }}
qualify date = max(date) over (partition by portfolio_id)
