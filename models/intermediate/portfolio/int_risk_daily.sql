{{ config(materialized='cached_view', event_time='date') }}

-- With a drift, the assets of long-run VaR also have rows without one, which only that measure reads.
select
    * exclude (has_drift),
    false as is_portfolio
from {{ ref('est_asset_risk') }}
where has_drift = ({{ setting('risk_drift') }} = 'historical')
union all
select
    * exclude (has_drift),
    true as is_portfolio
from {{ ref('est_portfolio_risk') }}
