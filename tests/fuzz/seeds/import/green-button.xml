<feed xmlns:e='e'><e:ReadingType><e:powerOfTenMultiplier>0</e:powerOfTenMultiplier><e:uom>72</e:uom></e:ReadingType>
<e:IntervalReading><e:timePeriod><e:duration>3600</e:duration><e:start>1741910400</e:start></e:timePeriod><e:value>1000</e:value></e:IntervalReading>
<e:IntervalReading><e:timePeriod><e:duration>3600</e:duration><e:start>1741914000</e:start></e:timePeriod><e:value>2000</e:value></e:IntervalReading>
</feed>
