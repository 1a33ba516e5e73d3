timezone: Europe/Madrid
currency: EUR

kafka:
  brokers: localhost:9092
  topics:
    # A topic of sensor readings for each zone.
    Zone1_Sensors: { layout: mall-sensors, set: { zone: Fashion } }
    Zone2_Sensors: { layout: mall-sensors, set: { zone: Food Court } }
    Zone3_Sensors: { layout: mall-sensors, set: { zone: Home Decoration } }
    Zone4_Sensors: { layout: mall-sensors, set: { zone: Electronics } }

    # A topic for each till. A store that has an area's name gets that area's visitors.
    POS1: { layout: purchases, set: { store: Zara } }
    POS2: { layout: purchases, set: { store: H&M } }

mall:
  venues:
    Plaza Central:
      # `store` names an area's till where the two differ: here, the simulated mall's. Real tills above do not need it.
      areas:
        Zara: { zone: Fashion, latitude: [40.419373, 40.419643], longitude: [-3.705999, -3.705689], store: Linen Lane }
        H&M: { zone: Fashion, latitude: [40.419643, 40.419890], longitude: [-3.705689, -3.705381], store: Basic Stitch }
        Mango: { zone: Fashion, latitude: [40.419890, 40.419999], longitude: [-3.705689, -3.705075], store: Silk & Sash, limit: 20 }

      # The simulated mall's sensors in these areas. They report signal strength, where those above report positions.
      sensors:
        fashion-2: { area: Zara }
        fashion-3: { area: H&M }
        fashion-4: { area: Mango }

  opt_out: [opt-out.txt]
  opt_in: [opt-in.txt]
  staff: ["00:00:5e:00:53:01", "00:00:5e:00:53:02", "00:00:5e:00:53:03"]

  # Offers go to the topic liveinsight.offers.
  campaigns:
    fashion-overflow:
      text: "{crowded} is busy. Show this in {quieter} in the next half hour for 10% off."
      areas: [Zara, H&M, Mango]
      from: "10:00"
      to: "21:30"
      cool_down: 45m

retention:
  sightings: 90d

# To send offers to an SMS gateway as well:
# alerts:
#   subscribers:
#     sms:
#       webhook: https://sms.example.com/send
#       rules: [offer]
