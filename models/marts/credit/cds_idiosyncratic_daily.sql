select * exclude (survival_5y) from {{ ref('est_cds_idiosyncratic') }}
order by date, entity_id
