{{ config(materialized='cached_view') }}

select
    path,
    upper(ticker) as stock_id,
    start_date,
    if(
        end_date < start_date,
        error(concat(path, ' ends the code of ', ticker, ' on ', end_date, ', before its start. Correct that row.')),
        end_date
    ) as end_date,
    {{ sic_code('raw.sic') }} as sic,
    if(lower(raw.sector) in ('-', '.', 'na', 'n/a', '#n/a', 'nan', 'none', 'null', 'unknown'), null, raw.sector)
        as sector
from {{ ref('raw_stock_facts') }} as raw
where rejection is null
