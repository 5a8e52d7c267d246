select * from {{ ref('int_factor_returns_monthly') }}
