select * from {{ ref('int_state_price_risk_daily') }}
