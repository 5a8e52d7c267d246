{{ config(materialized='cached_view') }}

select
    path,
    kind,
    upper(member) as member,
    start_date,
    end_date
from {{ ref('raw_cds_members') }}
where rejection is null
