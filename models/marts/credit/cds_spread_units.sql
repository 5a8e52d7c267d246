select * from {{ ref('int_cds_spread_units') }}
