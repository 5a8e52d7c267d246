select * from {{ ref('int_volatility_parameters') }}
