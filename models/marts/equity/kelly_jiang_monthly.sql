select * from {{ ref('est_kelly_jiang') }}
order by month
