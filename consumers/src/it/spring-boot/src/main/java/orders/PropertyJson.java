package orders;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import dev.signals.Property;
import java.io.IOException;
import org.springframework.boot.jackson.JsonComponent;

@JsonComponent
class PropertyJson extends JsonSerializer<Property<?>> {
    @Override
    public void serialize(Property<?> property, JsonGenerator json, SerializerProvider provider) throws IOException {
        provider.defaultSerializeValue(property.get(), json);
    }
}
