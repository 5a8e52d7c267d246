-- The curves that the model sees: those with a five-year probability, less any flagged ones that are not kept.
-- Vendors write a spread of zero for a name that has defaulted, which must not stay in the pool as a riskless firm.
select
    curves.date,
    curves.entity_id,
    curves.is_in_pool,
    curves.survival_3y,
    curves.survival_5y,
    curves.survival_7y,
    curves.survival_10y
from {{ ref('est_cds_survival') }} as curves
where
    curves.survival_5y > 0
    and curves.spread_5y > 0
    and ({{ setting('cds_keep_stale') }} or not curves.is_stale)
    and ({{ setting('cds_keep_outliers') }} or not curves.is_outlier)
