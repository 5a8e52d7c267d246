select * from {{ ref('est_cds_discount_curves') }}
order by date, tenor_months
