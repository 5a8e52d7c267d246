{{ config(materialized='cached_view') }}

select
    path,
    format = 'ciz' as is_ciz,
    permno,
    namedt as first_date,
    coalesce(nameendt, date '9999-01-01') as last_date,
    tradingstatusflg = 'D' as is_delisted,
    {{ crsp_description() }}
from {{ ref('raw_crsp_names') }}
where rejection is null
