select * from {{ ref('int_hellinger_monthly') }}
