<Publication_MarketDocument><TimeSeries><price_Measure_Unit.name>MWH</price_Measure_Unit.name><curveType>A03</curveType>
<Period><timeInterval><start>2025-03-14T00:00Z</start><end>2025-03-14T04:00Z</end></timeInterval><resolution>PT60M</resolution>
<Point><position>1</position><price.amount>100</price.amount></Point>
<Point><position>3</position><price.amount>300</price.amount></Point>
</Period></TimeSeries></Publication_MarketDocument>
