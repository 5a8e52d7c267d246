select
    asset_id,
    date,
    close,
    is_simulated
from {{ ref('stg_prices__closes') }}
order by asset_id, date
